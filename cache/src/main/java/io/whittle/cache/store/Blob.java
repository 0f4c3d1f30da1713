package io.whittle.cache.store;

import io.whittle.cache.http.Digest;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** The name of a stored body: its length and digest. */
public final class Blob {
  private final long length;
  private final Digest digest;

  /** The file's modification time when its digest last held, so that it is hashed only once. */
  volatile @Nullable FileTime verifiedAt;

  public Blob(long length, Digest digest) {
    this.length = length;
    this.digest = digest;
  }

  public long length() {
    return length;
  }

  public Digest digest() {
    return digest;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Blob blob && length == blob.length && digest.equals(blob.digest);
  }

  @Override
  public int hashCode() {
    return (int) digest.low();
  }
}
