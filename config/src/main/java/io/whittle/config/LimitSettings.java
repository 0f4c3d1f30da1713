package io.whittle.config;

import io.whittle.config.value.ByteSize;
import java.time.Duration;

/** The {@code limits} section. */
public record LimitSettings(
    @Key(doc = "A longer request line gets 414.", fallback = "16KB", min = 64, live = true)
        ByteSize requestLine,
    @Key(doc = "Larger request headers get 431.", fallback = "64KB", min = 64, live = true)
        ByteSize headers,
    @Key(doc = "Slower request headers get 408.", fallback = "10s", min = 1, live = true)
        Duration headerTime,
    @Key(
            doc = "A client connection that is idle for longer is closed.",
            fallback = "2m",
            min = 1,
            live = true)
        Duration idleTime,
    @Key(
            doc = "One address's further connections get 429.",
            fallback = "1024",
            min = 1,
            live = true)
        int connectionsPerClient,
    @Key(
            doc = "How many requests one HTTP/2 connection may have open.",
            fallback = "128",
            min = 1,
            live = true)
        int streamsPerConnection,
    @Key(
            doc = "A tunnel or WebSocket that is silent for longer is closed.",
            fallback = "30m",
            min = 1,
            live = true)
        Duration tunnelIdleTime,
    @Key(doc = "A larger picture is not adapted.", fallback = "50MB") ByteSize pictureSize,
    @Key(doc = "Nor is one of more megapixels.", fallback = "64") int pictureMegapixels,
    @Key(doc = "Nor an animation of more megapixels over all frames.", fallback = "200")
        int animationMegapixels,
    @Key(
            doc = "How long a client waits for a version of a picture, a text or a playlist.",
            fallback = "2s")
        Duration pictureWait,
    @Key(doc = "How long a first viewer waits for a stream to begin.", fallback = "1800ms")
        Duration streamWait,
    @Key(doc = "A larger video or sound file is not adapted.", fallback = "2GB") ByteSize videoSize,
    @Key(doc = "Nor is a video with more pixels on its long side.", fallback = "4096")
        int videoLongSide,
    @Key(doc = "Nor video or sound that lasts longer.", fallback = "3h") Duration videoDuration,
    @Key(doc = "A larger playlist, XML document or text is not adapted.", fallback = "8MB")
        ByteSize descriptionSize,
    @Key(doc = "Nor is XML that is nested more deeply.", fallback = "64", min = 1)
        int descriptionDepth,
    @Key(doc = "A body above this share of cache.size is not stored.", fallback = "0.125", max = 1)
        double objectShare) {}
