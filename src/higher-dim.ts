export * from "@crcp/higher-dim";
