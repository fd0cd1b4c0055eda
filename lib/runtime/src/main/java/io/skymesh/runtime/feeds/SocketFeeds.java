package io.skymesh.runtime.feeds;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.socket.Sockets;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.LineSplitter;
import io.skymesh.tracks.feed.MavlinkDecoder;
import io.skymesh.tracks.feed.SbsDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Semaphore;

/** Reads the feeds that come through a socket: SBS-1 over TCP, and MAVLink over UDP. */
final class SocketFeeds {
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final int CONNECT_TIMEOUT_MS = 5_000;

  /**
   * A server whose host has gone never closes its connection. Readsb sends a blank line each
   * minute.
   */
  private static final int READ_TIMEOUT_MS = 90_000;

  private static final int MAX_SENDERS = 16;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private final Feed feed;
  private final FeedBuffer buffer;
  private final FeedThreads threads;
  private final InetSocketAddress address;

  private SocketFeeds(Feed feed, FeedBuffer buffer, FeedThreads threads) {
    this.feed = feed;
    this.buffer = buffer;
    this.threads = threads;
    address = Sockets.parse(feed.source().address());
  }

  /** Starts to read a feed. A port that cannot be listened on fails the run at once. */
  static void start(Feed feed, FeedBuffer buffer, FeedThreads threads) {
    SocketFeeds sockets = new SocketFeeds(feed, buffer, threads);
    try {
      if (feed.source().mode() == Feed.Mode.CONNECT) {
        buffer.onOutage("not connected to " + feed.source().address() + " yet");
        threads.start(sockets::connect);
      } else if (feed.kind() == Feed.Kind.MAVLINK) {
        DatagramSocket socket = threads.own(new DatagramSocket(sockets.resolved()));
        socket.setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
        threads.start(() -> sockets.receive(socket));
      } else {
        ServerSocket server = threads.own(new ServerSocket());
        server.bind(sockets.resolved());
        threads.start(() -> sockets.accept(server));
      }
    } catch (IOException e) {
      throw new RunFailedException(
          "the feed "
              + Text.printable(feed.name())
              + " cannot listen on "
              + feed.source().address(),
          e);
    }
  }

  private InetSocketAddress resolved() throws UnknownHostException {
    return new InetSocketAddress(InetAddress.getByName(address.getHostString()), address.getPort());
  }

  private void connect() {
    while (threads.isOpen()) {
      Socket socket = threads.own(new Socket(Proxy.NO_PROXY));
      try {
        socket.connect(resolved(), CONNECT_TIMEOUT_MS);
        readLines(socket);
        buffer.onOutage(feed.source().address() + " has closed the connection");
      } catch (IOException e) {
        onFailure(e);
      } finally {
        threads.release(socket);
      }
      threads.sleep(RETRY);
    }
  }

  private void accept(ServerSocket server) {
    Semaphore senders = new Semaphore(MAX_SENDERS);
    while (threads.isOpen()) {
      try {
        Socket socket = threads.own(server.accept());
        if (senders.tryAcquire()) {
          threads.start(() -> serve(socket, senders));
        } else {
          threads.release(socket);
          buffer.onMalformed("over the limit of " + MAX_SENDERS + " senders at once");
        }
      } catch (IOException e) {
        onFailure(e);
        threads.sleep(RETRY);
      }
    }
  }

  private void serve(Socket socket, Semaphore senders) {
    try {
      readLines(socket);
    } catch (IOException _) {
      // The sender can connect again. Until it does, the feed shows as stalled.
    } finally {
      threads.release(socket);
      senders.release();
    }
  }

  /** A line that the end of its connection has cut short is left out. */
  private void readLines(Socket socket) throws IOException {
    socket.setSoTimeout(READ_TIMEOUT_MS);
    buffer.onConnected();
    LineSplitter lines =
        new LineSplitter(SbsDecoder.MAX_LINE_BYTES, buffer, new SbsDecoder(buffer)::decode);
    InputStream in = socket.getInputStream();
    byte[] bytes = new byte[BUFFER_BYTES];
    for (int length = in.read(bytes); length >= 0; length = in.read(bytes)) {
      lines.add(bytes, length);
    }
  }

  private void receive(DatagramSocket socket) {
    MavlinkDecoder decoder = new MavlinkDecoder(buffer);
    byte[] bytes = new byte[BUFFER_BYTES];
    while (threads.isOpen()) {
      DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
      try {
        socket.receive(datagram);
        decoder.decode(
            Arrays.copyOf(bytes, datagram.getLength()),
            datagram.getAddress().getHostAddress() + ":" + datagram.getPort(),
            System.nanoTime());
      } catch (IOException e) {
        buffer.onMalformed(RunFailedException.describe(e));
        threads.sleep(RETRY);
      }
    }
  }

  private void onFailure(IOException cause) {
    buffer.onOutage(
        feed.source().address()
            + ": "
            + (cause instanceof UnknownHostException
                ? "unknown host"
                : RunFailedException.describe(cause)));
  }
}
