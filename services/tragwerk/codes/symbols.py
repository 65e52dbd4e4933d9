"""What kind of quantity each symbol of a formula stands for."""

from typing import Literal

Kind = Literal[
    "number",
    "force",
    "moment",
    "stress",
    "length",
    "size",
    "area",
    "modulus",
    "inertia",
    "warping",
    "displacement",
    "frequency",
]

_SYMBOLS: dict[Kind, str] = {
    "number": """
        a a_f alpha alpha_cr alpha_LT
        B1_y B1_z beta beta_c c C1 C2 c_t_flange c_t_web C_v Cb chi chi_F chi_LT chi_LT_mod
        chi_w chi_y chi_z class CmLT Cmy Cmz D_t epsilon eta eta1 eta2 f gamma_M gamma_M0 gamma_M1 gamma_M2 H j k
        k_c k_c90 k_cr k_crit k_cy k_cz k_F k_h k_hy k_hz k_l k_m k_mod k_sigma k_sys k_T k_v k_V_N k_V_y k_V_z k_yy
        k_yz k_z k_zy k_zz lambda_b lambda_c
        lambda_bar lambda_F lambda_f lambda_LT lambda_LT0 lambda_p lambda_pf lambda_pw
        lambda_rel_m lambda_rel_y lambda_rel_z lambda_rf lambda_rw lambda_v lambda_w lambda_y lambda_z Lc_r m1 m2
        m_y m_z n n_w n_y n_z net_area_ratio nu Omega overstress Phi phi Phi_LT psi rho rho_f rho_w u_buckling u_LT""",
    "force": """
        F_crit F_Ed F_opp F_Rd N N_b_Rd N_c_Rd N_cr N_cr_T N_cr_u N_cr_v N_Ed N_Rd N_t_Rd P_c P_ey P_ez P_n P_r R_c
        R_n R_r V_b_Rd V_c V_Ed V_n V_pl_Rd V_r V_T_Rd Vy Vz""",
    "moment": """
        M_b_Rd M_c M_c_Rd M_cr M_cy M_cz M_Ed M_n M_p M_r M_ry M_rz M_V_Rd M_w MN_y_Rd MN_z_Rd My My_Ed My_Rd Mz
        Mz_Ed Mz_Rd T_c T_Ed T_n T_r T_Rd""",
    "stress": """
        E E05 f_c0_d f_c90_d F_cr F_e f_my_d f_mz_d f_t0_d f_v_d fc0_k fc90_k fm_k ft0_k Fu fu fv_k Fy fy G G05
        sigma sigma_allow sigma_allow_N sigma_c0_d sigma_c90_d sigma_M sigma_m_crit sigma_my_d sigma_mz_d sigma_N
        sigma_t0_d
        sigma_0 sigma_1 sigma_2 sigma_c sigma_cr tau tau_allow tau_d""",
    "length": "L L_b L_c L_cr l_ef L_p L_r L_T",
    "size": """
        b b_c b_e c_end c_f c_w d e_f e_M h h_o h_w i i0 k_des l l_b l_c l_e l_y r r_a r_t r_ts r_z s_s t t_f t_w tf
        tw u0 v0 z_f z_g z_w""",
    "area": "A A_e A_eff A_g A_net A_s A_v A_w A_f_lost A_w_lost",
    "modulus": "C S S_e Weff_y Weff_z Wel_y Wel_z Wpl_y Wpl_z Wt Wy Wz Z",
    "inertia": "I I_eff It Iy Iz J",
    "warping": "Iw",
    "displacement": "w w_limit",
    "frequency": "f_1 f_min",
}
KINDS: dict[str, Kind] = {symbol: kind for kind, symbols in _SYMBOLS.items() for symbol in symbols.split()}
