"""Django looks here for the app's models. Each topic keeps its own."""

from qa_project.core.topics import modules_named, topic_packages

modules_named("models", topic_packages("inspections"))
