export { CITIES_CREDIT, type City, loadCities } from "./cities.js";
export { createPeer, type Peer, type PeerName } from "./peers/peers.js";
export { writeWhole } from "./results.js";
