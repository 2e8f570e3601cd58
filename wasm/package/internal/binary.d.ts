declare module "#binary" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "#engine-binary" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "#swank-binary" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
