package dev.sluice.mail.smtp;

/** How a message arrived, as text. What is not known is empty. */
public record Arrival(String sender, String client, String clientName, String helo, String queueId) {}
