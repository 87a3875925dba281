/** A byte stream to a board. It knows nothing of frames. */
export interface Transport {
  /** It may not fail. A transport that has ended says so through its listener. */
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

export interface TransportListener {
  onData(bytes: Uint8Array): void;
  /** Unplugged, or closed by either end. */
  onEnd(): void;
}

export type Connect = (listener: TransportListener) => Promise<Transport>;

/** Opens a port by its path: directly, or by borrowing it from the daemon. */
export type PortOpener = (path: string, listener: TransportListener) => Promise<Transport>;
