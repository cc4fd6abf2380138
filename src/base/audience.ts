/**
 * Who reads the SDK's messages. In a terminal they may name a command or a flag, and use a programmer's words. The
 * page's build makes this false, and so leaves those out: choose with `IN_TERMINAL ? … : …`, in place.
 */
export const IN_TERMINAL: boolean = true;
