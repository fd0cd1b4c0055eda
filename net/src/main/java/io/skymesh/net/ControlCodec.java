package io.skymesh.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.LengthFieldPrepender;
import io.netty.handler.codec.MessageToMessageCodec;
import io.skymesh.core.Json;
import io.skymesh.core.control.ControlMessage;
import java.io.IOException;
import java.util.List;

/** Carries each {@link ControlMessage} over TCP as a 4-byte length and then JSON. */
public final class ControlCodec extends MessageToMessageCodec<ByteBuf, ControlMessage> {
  private static final int LONGEST_MESSAGE_BYTES = 256 << 20;

  private ControlCodec() {}

  public static void install(ChannelPipeline pipeline) {
    pipeline.addLast(
        new LengthFieldBasedFrameDecoder(LONGEST_MESSAGE_BYTES, 0, 4, 0, 4),
        new LengthFieldPrepender(4),
        new ControlCodec());
  }

  @Override
  protected void encode(ChannelHandlerContext context, ControlMessage message, List<Object> out) {
    out.add(Unpooled.wrappedBuffer(Json.compact(message)));
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> out)
      throws IOException {
    out.add(Json.read(ByteBufUtil.getBytes(bytes), ControlMessage.class));
  }
}
