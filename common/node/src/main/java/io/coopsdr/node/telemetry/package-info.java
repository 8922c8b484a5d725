/** What a running program reports, and how it is steered and stopped. */
@NullMarked
package io.coopsdr.node.telemetry;

import org.jspecify.annotations.NullMarked;
