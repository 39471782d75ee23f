package io.threadload.core.internal.sync;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.NullUnmarked;

/**
 * Calls that the JIT compiler does not inline. On JDK 17 it copies whatever has been called a hundred times into every
 * method above it. With all the code for waiting in it, each method on an item's path takes ten times as long to compile, and
 * on busy cores a pool runs slowly for seconds. A method handle that is not a constant is the one barrier that Java offers.
 */
@SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"}) // A final field would be a constant.
@NullUnmarked
public final class OutOfLine {
    private static MethodHandle apply = find();

    /** A method of the target. As a method reference it captures nothing, so a call allocates nothing. */
    public interface Method<T, R> {
        R apply(T target, long argument);
    }

    private OutOfLine() {}

    @SuppressWarnings("unchecked") // The handle returns what the method does.
    public static <T, R> R apply(Method<T, R> method, T target, long argument) {
        try {
            return (R) (Object) apply.invokeExact(method, (Object) target, argument);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new UndeclaredThrowableException(e);
        }
    }

    private static MethodHandle find() {
        try {
            return MethodHandles.lookup()
                    .findVirtual(Method.class, "apply", methodType(Object.class, Object.class, long.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("OutOfLine.Method.apply", e);
        }
    }
}
