// React Native Firebase would bring react-native into the checkout, so the web SDK's types stand in for its own here.
// They are not shipped: the built entries import the real ones, which test/package/react-native.test.ts checks.

declare module '@react-native-firebase/firestore' {
  export * from 'firebase/firestore';
}

declare module '@react-native-firebase/database' {
  export * from 'firebase/database';
}
