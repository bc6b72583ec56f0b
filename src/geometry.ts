export * from "@crcp/geometry";
