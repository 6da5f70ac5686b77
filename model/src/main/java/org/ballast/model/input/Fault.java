package org.ballast.model.input;

/**
 * One thing wrong with the input.
 *
 * @param place a field, a setting, or a file with its line and column
 */
public record Fault(String place, String cause) {
    @Override
    public String toString() {
        return place + ": " + cause;
    }
}
