package io.skymesh.node.model.gateway;

import io.skymesh.node.model.context.NodeContext;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An end of a scenario's transfer: a source of zeros, or a sink that closes once the source has.
 */
final class BulkTransferApp implements Application {
  private final NodeContext context;
  private final boolean isSource;
  private long left;
  private @Nullable Connection connection;

  BulkTransferApp(NodeContext context, long bytes, boolean isSource) {
    this.context = context;
    this.isSource = isSource;
    left = bytes;
  }

  void start(Connection opened) {
    connection = opened;
    if (isSource) {
      onRoom();
    }
  }

  @Override
  public void write(byte[] bytes) {
    soon(Connection::onWritten);
  }

  @Override
  public void onFinished() {
    if (!isSource) {
      soon(Connection::finish);
    }
  }

  @Override
  public void onRoom() {
    soon(
        open -> {
          while (left > 0 && open.hasRoom()) {
            int bytes = (int) Math.min(left, open.segmentPayload());
            left -= bytes;
            open.send(new byte[bytes]);
          }
          if (left == 0) {
            open.finish();
          }
        });
  }

  @Override
  public void onClosed(@Nullable String failure) {}

  private void soon(Consumer<Connection> task) {
    context.at(context.nowNs(), _ -> task.accept(Objects.requireNonNull(connection)));
  }
}
