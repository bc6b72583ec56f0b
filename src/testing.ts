export * from "@crcp/testing";
