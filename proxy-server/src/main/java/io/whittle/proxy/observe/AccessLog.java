package io.whittle.proxy.observe;

import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.ContextBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.EncoderBase;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.status.Status;
import ch.qos.logback.core.util.FileSize;
import io.whittle.config.LogSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the access log through a Logback appender of its own, which rotates the file and recovers
 * from a full disk. One event is many lines, so that a line costs no system call. For one thread.
 */
final class AccessLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AccessLog.class);
  private static final int EVENT_BYTES = 60 << 10;

  private final ContextBase context = new ContextBase();
  private final LineBuffer buffer = new LineBuffer();
  private final LogSettings.Format format;
  private final LogLines lines;
  private final OutputStreamAppender<byte[]> appender;

  AccessLog(LogSettings settings) throws IOException {
    format = settings.format();
    lines = new LogLines(buffer, settings.queryStrings());
    Path file = format == LogSettings.Format.OFF ? null : settings.file();
    appender = file == null ? new ConsoleAppender<>() : rolling(file, settings);
    appender.setContext(context);
    appender.setName("access");
    appender.setEncoder(new Verbatim());
    appender.start();
    if (!appender.isStarted()) {
      throw new IOException("cannot write the access log " + file + "; change log.file");
    }
    context.getStatusManager().add(AccessLog::report);
  }

  void write(List<Visit> visits) {
    if (format == LogSettings.Format.OFF) {
      return;
    }
    for (Visit visit : visits) {
      if (format == LogSettings.Format.JSON) {
        lines.json(visit);
      } else {
        lines.squid(visit);
      }
      if (buffer.size() >= EVENT_BYTES) {
        appender.doAppend(buffer.take());
      }
    }
    if (buffer.size() > 0) {
      appender.doAppend(buffer.take());
    }
  }

  private RollingFileAppender<byte[]> rolling(Path file, LogSettings settings) {
    RollingFileAppender<byte[]> rolling = new RollingFileAppender<>();
    rolling.setContext(context);
    rolling.setFile(file.toString());
    FixedWindowRollingPolicy window = new FixedWindowRollingPolicy();
    window.setContext(context);
    window.setParent(rolling);
    window.setFileNamePattern(file.toString().replaceAll("[%()]", "\\\\$0") + ".%i");
    window.setMaxIndex(settings.keep());
    window.start();
    SizeBasedTriggeringPolicy<byte[]> trigger = new SizeBasedTriggeringPolicy<>();
    trigger.setContext(context);
    trigger.setMaxFileSize(new FileSize(settings.rotateSize().bytes()));
    trigger.setCheckIncrement(ch.qos.logback.core.util.Duration.buildByMilliseconds(0));
    trigger.start();
    rolling.setRollingPolicy(window);
    rolling.setTriggeringPolicy(trigger);
    return rolling;
  }

  private static void report(Status status) {
    if (status.getLevel() >= Status.WARN) {
      LOG.warn("Access log: {}", status.getMessage());
    }
  }

  @Override
  public void close() {
    appender.stop();
    context.stop();
  }

  private static final class Verbatim extends EncoderBase<byte[]> {
    @Override
    public byte[] headerBytes() {
      return new byte[0];
    }

    @Override
    public byte[] encode(byte[] event) {
      return event;
    }

    @Override
    public byte[] footerBytes() {
      return new byte[0];
    }
  }
}
