package org.ballast.model.settings;

/** The setting {@code rules}. It only chooses the defaults of other settings, and nothing else may depend on it. */
public enum Preset {
    /** The paper's model, for studies. It is all that release 0.1.0 had. */
    ATLAS,
    /** What an operator would trust. */
    OPERATOR;

    static final String KEY = "rules";

    static Preset read(SettingsReader in) {
        return in.choice(KEY, OPERATOR);
    }

    <T> T choose(T atlas, T operator) {
        return this == ATLAS ? atlas : operator;
    }
}
