package dev.sluice.kit.api;

import dev.sluice.kit.request.Fields;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a request's record as filled from {@link Fields}: the query and a JSON, form or XML body, with names in any case.
 * A component that is not sent, or is empty, is null, or an empty list. A nested record that is sent as null has
 * only nulls. Other records are read from JSON, exactly as it was sent.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface FromFields {
    /** Whether other fields are refused. For a record whose fields are all optional, where a misspelt one would be lost. */
    boolean strict() default false;
}
