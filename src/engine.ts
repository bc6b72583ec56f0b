export * from "@crcp/engine";
