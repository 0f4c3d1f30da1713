package io.whittle.transcoder.worker;

import io.whittle.transcoder.picture.PictureAdapter;
import io.whittle.transcoder.text.TextAdapter;
import io.whittle.transcoder.video.VideoAdapter;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * A child process that takes orders on standard input and replies on standard output. It ends as
 * soon as its input does, even in the middle of a job, so it never outlives its parent.
 */
public final class Worker {
  /** The argument that makes a worker load its lane's codecs before it says ready. */
  public static final String WARM_UP = "--warm-up";

  /** The lanes that warm up for video and for text. Any other warms up for pictures. */
  public static final String STREAM_LANE = "stream";

  public static final String TEXT_LANE = "text";

  private final DataOutputStream replies =
      new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
  private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();

  private Worker() {}

  public static void main(String[] arguments) throws InterruptedException {
    // A library that prints must not garble the replies.
    System.setOut(System.err);
    new Worker().serve(List.of(arguments));
  }

  private void serve(List<String> arguments) throws InterruptedException {
    Thread listener = new Thread(this::listen, "orders");
    listener.setDaemon(true);
    listener.start();
    if (arguments.contains(STREAM_LANE)) {
      VideoAdapter.warmUp();
    } else if (arguments.contains(TEXT_LANE)) {
      TextAdapter.warmUp();
    } else if (arguments.contains(WARM_UP)) {
      PictureAdapter.warmUp();
    }
    send(new WorkerReply.Ready());
    while (true) {
      send(JobRunner.run(orders.take()));
    }
  }

  private void listen() {
    DataInputStream in = new DataInputStream(System.in);
    try {
      while (true) {
        orders.add(Order.readFrom(in, bytes -> send(new WorkerReply.Grew(bytes))));
      }
    } catch (IOException parentIsGone) {
      Runtime.getRuntime().halt(0);
    }
  }

  private synchronized void send(WorkerReply reply) {
    try {
      reply.writeTo(replies);
    } catch (IOException parentIsGone) {
      Runtime.getRuntime().halt(0);
    }
  }
}
