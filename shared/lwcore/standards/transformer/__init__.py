"""DL/T 1518-2016 10.1.1: a transformer's `sound_power` on a contour, after GB/T 1094.10."""
