package io.threadload.core.internal.container.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MethodCallTest {
    private static final MethodType FORM = MethodType.genericMethodType(5, true);

    @ParameterizedTest
    @ValueSource(strings = {MethodCall.TEMPLATE, "Missing.class"})
    void eachTargetCallsItsOwnHandleAndThrowsWhatThatThrows(String template) throws Throwable {
        IOException failure = new IOException("as it is");
        MethodCall.Target listing = MethodCall.bind(listing(), template);
        MethodCall.Target failing = MethodCall.bind(
                MethodHandles.dropArguments(
                        MethodHandles.throwException(Object.class, IOException.class)
                                .bindTo(failure),
                        0,
                        FORM.parameterList()),
                template);
        Object[] injected = {6};

        assertThat(listing.invoke(1, 2, 3, 4, 5, injected)).isEqualTo(List.of(1, 2, 3, 4, 5, injected));
        assertThatThrownBy(() -> failing.invoke(1, 2, 3, 4, 5, injected)).isSameAs(failure);
    }

    @Test
    @Timeout(30)
    void aTargetHasAClassOfItsOwnWhichIsUnloadedWithIt() throws ReflectiveOperationException {
        WeakReference<Class<?>> copy = new WeakReference<>(
                MethodCall.bind(listing(), MethodCall.TEMPLATE).getClass());
        assertThat(MethodCall.bind(listing(), MethodCall.TEMPLATE).getClass().getName())
                .startsWith(ConstantTarget.class.getName() + "/");

        while (copy.get() != null && !Thread.currentThread().isInterrupted()) {
            System.gc();
        }
        assertThat(copy.get()).isNull();
    }

    private static MethodHandle listing() throws ReflectiveOperationException {
        return MethodHandles.publicLookup()
                .findStatic(List.class, "of", MethodType.genericMethodType(6).changeReturnType(List.class))
                .asType(FORM);
    }
}
