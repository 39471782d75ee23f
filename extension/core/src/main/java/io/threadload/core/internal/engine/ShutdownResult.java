package io.threadload.core.internal.engine;

import io.threadload.ShutdownReport;
import java.util.List;

/** The one implementation of {@link ShutdownReport}. */
public record ShutdownResult<T>(List<T> left, List<T> stillRunning, boolean workersEnded) implements ShutdownReport<T> {
    /** The reports of the participants of one pool, as one. The caller knows the type of their items. */
    @SuppressWarnings("unchecked")
    public static <T> ShutdownReport<T> of(List<? extends ShutdownReport<?>> parts) {
        return new ShutdownResult<>(
                (List<T>) parts.stream().flatMap(part -> part.left().stream()).toList(),
                (List<T>) parts.stream()
                        .flatMap(part -> part.stillRunning().stream())
                        .toList(),
                parts.stream().allMatch(ShutdownReport::isComplete));
    }

    @Override
    public boolean isComplete() {
        return left.isEmpty() && stillRunning.isEmpty() && workersEnded;
    }

    @Override
    public String toString() {
        return isComplete() ? "complete" : left.size() + " left, " + stillRunning.size() + " still running";
    }
}
