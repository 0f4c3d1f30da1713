package io.whittle.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a record component a key of the config file, named in lower case with hyphens. The loader,
 * the commented {@code whittle.yaml} and the manual's key reference all come from these.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Key {
  /** One line for an operator. */
  String doc();

  /** The default, in YAML. Without one the key is required, unless it is a section. */
  String fallback() default "";

  /** A value in YAML to show, for a key whose default says little about its form. */
  String example() default "";

  /** The least value of a number, of a size in bytes, or of a duration in milliseconds. */
  double min() default 0;

  /** The greatest value, in the same unit as {@link #min}. */
  double max() default Double.MAX_VALUE;

  /** Whether a reload applies a change, here and in every key below. Otherwise a restart does. */
  boolean live() default false;

  /** Whether the value must never be printed. */
  boolean secret() default false;
}
