package io.skymesh.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.LengthFieldPrepender;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.TooLongFrameException;
import io.skymesh.core.control.ControlMessage;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Carries each {@link ControlMessage} over TCP as a 4-byte length and then its {@link RecordCodec}
 * form.
 */
public final class ControlCodec extends MessageToMessageCodec<ByteBuf, ControlMessage> {
  private static final int LONGEST_MESSAGE_BYTES = 256 << 20;

  private static final int LONGEST_GREETING_BYTES = 16 << 10;

  private ControlCodec() {}

  /** Until the other end is trusted, it cannot make this one hold more than a greeting. */
  public static void install(ChannelPipeline pipeline, BooleanSupplier trusted) {
    pipeline.addLast(
        new LengthFieldBasedFrameDecoder(LONGEST_MESSAGE_BYTES, 0, 4, 0, 4) {
          @Override
          protected long getUnadjustedFrameLength(
              ByteBuf bytes, int at, int size, ByteOrder order) {
            long length = super.getUnadjustedFrameLength(bytes, at, size, order);
            if (length > LONGEST_GREETING_BYTES && !trusted.getAsBoolean()) {
              throw new TooLongFrameException();
            }
            return length;
          }
        },
        new LengthFieldPrepender(4),
        new ControlCodec());
  }

  @Override
  protected void encode(ChannelHandlerContext context, ControlMessage message, List<Object> out) {
    out.add(Unpooled.wrappedBuffer(RecordCodec.encode(message, ControlMessage.class)));
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> out)
      throws IOException {
    out.add(RecordCodec.decode(ByteBufUtil.getBytes(bytes), ControlMessage.class));
  }
}
