export * from "@crcp/geodesy";
