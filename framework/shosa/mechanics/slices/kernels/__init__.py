"""The compiled core. Here every mass slides to the left: one that slides to the right is given mirrored.

`cutting` lays the slices and fills them from four modules, each the only way in for its subject: `loads`,
`pore_pressure`, `strength` and `resistance`. `equilibrium` sees nothing but the filled slices.
`stages` repeats the two where strength depends on the solution. `linking` lets the large ones be compiled apart.
"""
