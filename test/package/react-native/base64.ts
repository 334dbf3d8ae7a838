/** Stands in for react-native's `binaryToBase64`. */
export default (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
