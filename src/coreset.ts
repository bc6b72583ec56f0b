export * from "@crcp/coreset";
