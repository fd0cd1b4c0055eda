package io.skymesh.node.model.gateway;

import io.skymesh.node.model.context.NodeContext;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a scenario's transfer. The source sends zeros, and the sink closes when the source has
 * closed.
 */
final class BulkTransferApp implements Application {
  private final NodeContext context;
  private final boolean isSource;
  private long remainingBytes;
  private @Nullable Connection connection;

  BulkTransferApp(NodeContext context, long bytes, boolean isSource) {
    this.context = context;
    this.isSource = isSource;
    remainingBytes = bytes;
  }

  void start(Connection opened) {
    connection = opened;
    if (isSource) {
      onRoom();
    }
  }

  @Override
  public void write(byte[] bytes) {
    defer(Connection::onWritten);
  }

  @Override
  public void onFinished() {
    if (!isSource) {
      defer(Connection::finish);
    }
  }

  @Override
  public void onRoom() {
    defer(
        open -> {
          while (remainingBytes > 0 && open.hasRoom()) {
            int bytes = (int) Math.min(remainingBytes, open.segmentPayload());
            remainingBytes -= bytes;
            open.send(new byte[bytes]);
          }
          if (remainingBytes == 0) {
            open.finish();
          }
        });
  }

  @Override
  public void onClosed(@Nullable String failure) {}

  private void defer(Consumer<Connection> task) {
    context.at(context.nowNs(), _ -> task.accept(Objects.requireNonNull(connection)));
  }
}
