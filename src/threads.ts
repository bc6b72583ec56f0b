export * from "@crcp/engine/threads";
