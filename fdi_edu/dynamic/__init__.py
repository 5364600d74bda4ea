"""Plants with memory: parity relations from a model, and projection from data alone.

Equation numbers are from Hakem, Pekpe and Cocquempot, "Sensor fault diagnosis for bilinear systems
using data-based residuals". Tables hold one sample per row, so their U and Y are transposed here.
"""
