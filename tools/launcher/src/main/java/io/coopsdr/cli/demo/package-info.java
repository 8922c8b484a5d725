/** The demo: a whole link as separate processes on one machine. */
@NullMarked
package io.coopsdr.cli.demo;

import org.jspecify.annotations.NullMarked;
