package org.ballast.model.settings;

/** A link between two zones. Flow is positive from {@code from} to {@code to}. */
public record Border(String name, String from, String to) {}
