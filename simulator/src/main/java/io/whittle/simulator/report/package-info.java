/** How results reach people: tables in the terminal, progress, and HTML reports with charts. */
@NullMarked
package io.whittle.simulator.report;

import org.jspecify.annotations.NullMarked;
