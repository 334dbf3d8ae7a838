/** The credential that firebase-admin sends to an emulator. Rules do not apply to it. */
export const OWNER = 'owner';

/** Who is asking: the owner, or what rules see in their `auth` variable, which is null when signed out. */
export type Auth = typeof OWNER | object | null;

interface Claims {
  sub?: string;
  firebase?: { sign_in_provider?: string };
}

/** Reads the owner's credential or an ID token. Test tokens are unsigned, so nothing is verified. */
export function authenticate(credential: string): Auth {
  if (credential === OWNER) return OWNER;
  const payload = Buffer.from(credential.split('.')[1] ?? '', 'base64url').toString();
  try {
    const token = JSON.parse(payload) as Claims;
    return { uid: token.sub, provider: token.firebase?.sign_in_provider, token };
  } catch (cause) {
    throw new Error(`The credential is neither "${OWNER}" nor an ID token.`, { cause });
  }
}
