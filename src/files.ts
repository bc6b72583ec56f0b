export * from "@crcp/files";
