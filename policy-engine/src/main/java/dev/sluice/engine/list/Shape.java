package dev.sluice.engine.list;

/** The kinds of pattern, most specific first. */
public enum Shape {
    ADDRESS,
    IP,
    DOMAIN,
    IP_RANGE,
    WILDCARD
}
