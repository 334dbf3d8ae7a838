/** A request that the database turns down, with the status by which the SDKs know the reason. */
export class Refusal extends Error {
  constructor(
    readonly status: 'permission_denied' | 'datastale',
    message: string,
  ) {
    super(message);
  }
}
