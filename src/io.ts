export * from "@crcp/io";
