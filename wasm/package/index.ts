export * as convert from "./convert.js";
export * from "./decode.js";
export * from "./encode.js";
export * from "./errors.js";
export * from "./messages.js";
export * from "./streams.js";
export type * from "./types.js";
