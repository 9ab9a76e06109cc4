package dev.sluice.kit.http;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import java.lang.reflect.RecordComponent;
import java.util.Comparator;
import java.util.stream.Stream;

/** Words what the framework's validation found. A constraint's message follows its field's name: "is required". */
final class Violations {
    private Violations() {}

    /** The violation of the field that is declared first, so that one request always gets one answer. */
    static String first(ConstraintViolationException invalid) {
        return invalid.getConstraintViolations().stream()
                .min(Comparator.comparingInt(Violations::position))
                .map(violation -> field(violation) + " " + violation.getMessage())
                .orElseThrow();
    }

    private static int position(ConstraintViolation<?> violation) {
        RecordComponent[] components = violation.getLeafBean().getClass().getRecordComponents();
        return components == null
                ? -1
                : Stream.of(components).map(RecordComponent::getName).toList().indexOf(field(violation));
    }

    private static String field(ConstraintViolation<?> violation) {
        String path = violation.getPropertyPath().toString();
        return path.substring(path.lastIndexOf('.') + 1);
    }
}
