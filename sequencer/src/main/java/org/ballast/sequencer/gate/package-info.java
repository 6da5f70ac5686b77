/**
 * The rules of a gate: whose answers it waits for, by when, what their release does and how it ends. It may use only
 * the model.
 */
package org.ballast.sequencer.gate;
