export * from "@crcp/anchored";
