"""Plants with a trend: least-squares T².

Equation numbers are from He, Zhou, Wang, Chen and Ding, "An improved detection statistic for
systems with unsteady trend". Their x, X, βᵀ and λ are u, U, H and h here.
"""
