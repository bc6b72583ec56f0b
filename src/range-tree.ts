export * from "@crcp/range-tree";
