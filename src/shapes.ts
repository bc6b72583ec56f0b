export * from "@crcp/shapes";
