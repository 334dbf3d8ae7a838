// For the checkout's type check, as in src/react-native-firebase.d.ts.
declare module '@react-native-firebase/app' {
  export * from 'firebase/app';
}
