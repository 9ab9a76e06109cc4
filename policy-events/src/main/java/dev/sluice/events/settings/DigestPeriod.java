package dev.sluice.events.settings;
import java.util.Locale;
import dev.sluice.events.Named;

/** How often a mailbox is told of its newly held mail. */
public enum DigestPeriod implements Named { DAILY, WEEKLY, OFF;
 @Override public String spelling() { return name().toLowerCase(Locale.ROOT); } }
