package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.node.ip.OutputPacket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/**
 * Has netfilter report the packets that a node itself sends. The table belongs to a socket, so it
 * survives {@code nft flush ruleset} and ends with the daemon. In the words of {@code nft}:
 *
 * <pre>
 * table inet skymesh {
 *   chain output {
 *     type route hook output priority 1000;
 *     oif TAP log group 19818
 *     oif noroute log group 19818 meta mark set MARK
 *   }
 * }
 * </pre>
 */
final class OutputLog {
  private static final String TABLE = "skymesh";
  private static final String CHAIN = "output";
  private static final int GROUP = 19_818;

  /** The chain runs after the user's own filters and address translation. */
  private static final int PRIORITY = 1_000;

  // The names are those of nfnetlink.h, nfnetlink_log.h and nf_tables.h.
  private static final int NFGENMSG_BYTES = 4;
  private static final int NFPROTO_INET = 1;
  private static final int NF_INET_LOCAL_OUT = 3;
  private static final int NFNL_MSG_BATCH_BEGIN = 16;
  private static final int NFNL_MSG_BATCH_END = 17;
  private static final int NFNL_SUBSYS_NFTABLES = 10;
  private static final int NFULNL_MSG_PACKET = 0x400;
  private static final int NFULNL_MSG_CONFIG = 0x401;
  private static final int NFULNL_CFG_CMD_BIND = 1;
  private static final int NFULNL_CFG_F_SEQ = 1;
  private static final byte NFULNL_COPY_PACKET = 2;
  private static final int NFULA_CFG_CMD = 1;
  private static final int NFULA_CFG_MODE = 2;
  private static final int NFULA_CFG_QTHRESH = 5;
  private static final int NFULA_CFG_FLAGS = 6;
  private static final int NFULA_IFINDEX_OUTDEV = 5;
  private static final int NFULA_PAYLOAD = 9;
  private static final int NFULA_SEQ = 12;
  private static final int NFT_MSG_NEWTABLE = 0;
  private static final int NFT_MSG_NEWCHAIN = 3;
  private static final int NFT_MSG_NEWRULE = 6;
  private static final int NFT_TABLE_F_OWNER = 2;
  private static final int NFT_META_MARK = 3;
  private static final int NFT_META_OIF = 5;
  private static final int NFT_CMP_EQ = 0;
  private static final int NFT_REG_1 = 1;
  private static final int NFTA_TABLE_NAME = 1;
  private static final int NFTA_TABLE_FLAGS = 2;
  private static final int NFTA_CHAIN_NAME = 3;
  private static final int NFTA_CHAIN_HOOK = 4;
  private static final int NFTA_CHAIN_TYPE = 7;
  private static final int NFTA_HOOK_HOOKNUM = 1;
  private static final int NFTA_HOOK_PRIORITY = 2;
  private static final int NFTA_RULE_CHAIN = 2;
  private static final int NFTA_RULE_EXPRESSIONS = 4;
  private static final int NFTA_LIST_ELEM = 1;
  private static final int NFTA_EXPR_NAME = 1;
  private static final int NFTA_EXPR_DATA = 2;
  private static final int NFTA_DATA_VALUE = 1;
  private static final int NFTA_META_DREG = 1;
  private static final int NFTA_META_KEY = 2;
  private static final int NFTA_META_SREG = 3;
  private static final int NFTA_CMP_SREG = 1;
  private static final int NFTA_CMP_OP = 2;
  private static final int NFTA_CMP_DATA = 3;
  private static final int NFTA_IMMEDIATE_DREG = 1;
  private static final int NFTA_IMMEDIATE_DATA = 2;
  private static final int NFTA_LOG_GROUP = 1;

  private final NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.NETFILTER, 0);
  private int nextSequence;

  /** Starts the log for some interfaces, which are given by their indexes. */
  OutputLog(List<Integer> taps, int noRoute) throws IOException {
    change(command(NFT_MSG_NEWTABLE).bigEndian(NFTA_TABLE_FLAGS, NFT_TABLE_F_OWNER));
    change(
        command(NFT_MSG_NEWCHAIN)
            .text(NFTA_CHAIN_NAME, CHAIN)
            .text(NFTA_CHAIN_TYPE, "route")
            .nested(
                NFTA_CHAIN_HOOK,
                hook ->
                    hook.bigEndian(NFTA_HOOK_HOOKNUM, NF_INET_LOCAL_OUT)
                        .bigEndian(NFTA_HOOK_PRIORITY, PRIORITY)));
    for (int tap : taps) {
      addRule(rule -> log(rule, tap));
    }
    addRule(rule -> setMark(log(rule, noRoute)));
    // The binding comes last, so that no packet can be taken for the reply to a request.
    byte[] mode =
        ByteBuffer.allocate(6).putInt(OutputPacket.MAX_BYTES).put(NFULNL_COPY_PACKET).array();
    socket.require(
        "nflog",
        new NetlinkMessage(
                NFULNL_MSG_CONFIG, NetlinkMessage.ACK, NFGENMSG_BYTES, 0, 0, GROUP >> 8, GROUP)
            .bytes(NFULA_CFG_CMD, new byte[] {NFULNL_CFG_CMD_BIND})
            .bytes(NFULA_CFG_MODE, mode)
            .bigEndian(NFULA_CFG_QTHRESH, 1)
            .bigEndianShort(NFULA_CFG_FLAGS, NFULNL_CFG_F_SEQ));
  }

  void watch(EventLoop loop, Runnable reader) {
    socket.watch(loop, reader);
  }

  /** Hands over each packet's start and its interface, and the number of any that were missed. */
  void read(ObjIntConsumer<byte[]> packets, IntConsumer missed) {
    socket.read(
        reply -> {
          ByteBuffer payload = reply.attribute(NFGENMSG_BYTES, NFULA_PAYLOAD);
          if (reply.type() != NFULNL_MSG_PACKET || payload == null) {
            return;
          }
          int sequence = number(reply, NFULA_SEQ);
          if (sequence - nextSequence > 0) {
            missed.accept(sequence - nextSequence);
          }
          nextSequence = sequence + 1;
          byte[] start = new byte[payload.remaining()];
          payload.get(start);
          packets.accept(start, number(reply, NFULA_IFINDEX_OUTDEV));
        });
  }

  private static int number(NetlinkSocket.Reply reply, int attribute) {
    ByteBuffer value = reply.attribute(NFGENMSG_BYTES, attribute);
    return value == null ? 0 : value.order(ByteOrder.BIG_ENDIAN).getInt();
  }

  private static NetlinkMessage log(NetlinkMessage rule, int interfaceIndex) {
    expression(
        rule,
        "meta",
        meta -> meta.bigEndian(NFTA_META_DREG, NFT_REG_1).bigEndian(NFTA_META_KEY, NFT_META_OIF));
    expression(
        rule,
        "cmp",
        cmp ->
            cmp.bigEndian(NFTA_CMP_SREG, NFT_REG_1)
                .bigEndian(NFTA_CMP_OP, NFT_CMP_EQ)
                .nested(NFTA_CMP_DATA, data -> data.number(NFTA_DATA_VALUE, interfaceIndex)));
    expression(rule, "log", log -> log.bigEndianShort(NFTA_LOG_GROUP, GROUP));
    return rule;
  }

  private static void setMark(NetlinkMessage rule) {
    expression(
        rule,
        "immediate",
        load ->
            load.bigEndian(NFTA_IMMEDIATE_DREG, NFT_REG_1)
                .nested(
                    NFTA_IMMEDIATE_DATA, data -> data.number(NFTA_DATA_VALUE, DecoyRoutes.MARK)));
    expression(
        rule,
        "meta",
        meta -> meta.bigEndian(NFTA_META_KEY, NFT_META_MARK).bigEndian(NFTA_META_SREG, NFT_REG_1));
  }

  private static void expression(NetlinkMessage rule, String name, Consumer<NetlinkMessage> data) {
    rule.nested(
        NFTA_LIST_ELEM, item -> item.text(NFTA_EXPR_NAME, name).nested(NFTA_EXPR_DATA, data));
  }

  /** Tables, chains and rules all name their table in the same attribute. */
  private static NetlinkMessage command(int type) {
    int flags = NetlinkMessage.CREATE | NetlinkMessage.ACK;
    return new NetlinkMessage(NFNL_SUBSYS_NFTABLES << 8 | type, flags, NFGENMSG_BYTES, NFPROTO_INET)
        .text(NFTA_TABLE_NAME, TABLE);
  }

  private void addRule(Consumer<NetlinkMessage> expressions) throws IOException {
    change(
        command(NFT_MSG_NEWRULE)
            .text(NFTA_RULE_CHAIN, CHAIN)
            .nested(NFTA_RULE_EXPRESSIONS, expressions));
  }

  private void change(NetlinkMessage command) throws IOException {
    socket.require("nftables", batch(NFNL_MSG_BATCH_BEGIN), command, batch(NFNL_MSG_BATCH_END));
  }

  private static NetlinkMessage batch(int type) {
    return new NetlinkMessage(type, 0, NFGENMSG_BYTES, 0, 0, 0, NFNL_SUBSYS_NFTABLES);
  }
}
