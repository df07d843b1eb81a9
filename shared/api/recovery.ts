export const recoveryCalls = {};
