/**
 * Makes synthetic scenarios from a seed. It may use the model and the scenario files.
 */
package org.ballast.feeds.generate;
