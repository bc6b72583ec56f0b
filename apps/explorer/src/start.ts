/** The page and its workers run this one script, so that the page holds the index's code once. */
void (typeof document === "undefined" ? import("./worker/main.js") : import("./client/main.js"));
