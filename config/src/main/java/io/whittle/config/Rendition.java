package io.whittle.config;

/**
 * What the transcoder made: enough to label the bytes, and to judge them as a source for a smaller
 * version without opening them.
 *
 * @param label a short name for people, such as {@code w720-jpeg} or {@code 360p-h264}
 * @param width pixels across as displayed, or 0
 * @param height pixels down as displayed, or 0
 * @param soundKbps the bit rate of the sound, or 0
 * @param lossySteps how many lossy encodes lie between the original and these bytes
 * @param notes what the transcoder needs to know when it reads these bytes again, such as the
 *     original's size; opaque to everyone else
 */
public record Rendition(
    String label,
    String contentType,
    int width,
    int height,
    int soundKbps,
    int lossySteps,
    String notes) {}
