"""The equations of `cement_ground.columns`, in m, kN, kPa and degrees."""
