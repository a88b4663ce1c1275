mod demo;
mod marks;
mod other_configurations;
