async function put(url: string, body: string): Promise<void> {
  const response = await fetch(url, { method: 'PUT', headers: { Authorization: 'Bearer owner' }, body });
  if (!response.ok) throw new Error(`The rules were refused: ${await response.text()}`);
}

/** Gives a project on the Firestore emulator these rules. */
export function loadFirestoreRules(host: string, projectId: string, content: string): Promise<void> {
  const body = JSON.stringify({ rules: { files: [{ content }] } });
  return put(`http://${host}/emulator/v1/projects/${projectId}:securityRules`, body);
}

/** Gives a namespace of the Realtime Database stand-in, or of its emulator, these rules. */
export function loadDatabaseRules(host: string, namespace: string, content: string): Promise<void> {
  return put(`http://${host}/.settings/rules.json?ns=${namespace}`, content);
}
