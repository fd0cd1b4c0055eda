package io.skymesh.protocols.aerotp;

import org.jspecify.annotations.Nullable;

/**
 * The application at one end of a {@link Connection}. None of these methods may call the connection
 * before it has returned.
 */
public interface Application {
  /** Takes the next bytes. {@link Connection#onWritten} must follow, once for each call. */
  void write(byte[] bytes);

  /** The peer has sent all that it will. */
  void onFinished();

  /** {@link Connection#hasRoom} is true again. */
  void onRoom();

  /** The last call. Both directions are complete if the failure is null. */
  void onClosed(@Nullable String failure);
}
