/**
 * The three placement problems and their solvers. Versions are numbered from 0, richest first. A
 * request pays the least of the links up to the origin, and the links up to a copy plus the
 * transcode from that copy.
 */
@NullMarked
package io.whittle.placement.solver;

import org.jspecify.annotations.NullMarked;
