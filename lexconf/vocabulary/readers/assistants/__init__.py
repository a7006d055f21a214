"""Voice assistants' sentence templates: Alexa, Home Assistant and Rhasspy."""
