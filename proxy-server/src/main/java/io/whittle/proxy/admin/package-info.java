/** The admin port: health, metrics, the JSON API and the dashboard that reads it. */
@NullMarked
package io.whittle.proxy.admin;

import org.jspecify.annotations.NullMarked;
