/** One running pool: its producer, its figures and its shutdown. */
@NullMarked
package io.threadload.core.internal.engine;

import org.jspecify.annotations.NullMarked;
