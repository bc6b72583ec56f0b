export * from "@crcp/adaptive";
