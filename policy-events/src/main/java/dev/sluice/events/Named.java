package dev.sluice.events;

import com.fasterxml.jackson.annotation.JsonValue;

/** An enum constant with one spelling in records and replies. */
public interface Named {
    @JsonValue
    String spelling();
}
