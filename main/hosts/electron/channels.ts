export const REQUEST_CHANNEL = 'partum:request';
export const MESSAGE_CHANNEL = 'partum:message';
export const COMMAND_CHANNEL = 'partum:command';
