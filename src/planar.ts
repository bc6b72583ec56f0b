export * from "@crcp/planar";
