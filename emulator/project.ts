/** The default project. The `demo-` prefix tells Firebase's tools that no real project stands behind it. */
export const PROJECT_ID = 'demo-firecodable';
